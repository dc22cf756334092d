import { bits, layout } from '../engine/register-layout';
import { RegisterBank } from '../engine/registers';

const MODES = ['none', 'USART', 'SPI', 'TWI'];
const MR = layout('MR', 0, 'RW', 'Mode', { OPMODE: bits(1, 0, 'The function in use', { meanings: MODES }) }, 1);

/** The wrapper around a USART, an SPI and a TWI. Only the function that it selects has a clock. */
export class Flexcom {
  readonly bank: RegisterBank;

  constructor(name: string, base: number, twi: RegisterBank) {
    this.bank = new RegisterBank(name, 'FLEXCOM', base, 0x200);
    const gate = (): void => {
      twi.isClocked = MODES[mode.value] === 'TWI';
    };
    const mode = this.bank.add(MR, { write: gate });
    gate();
  }
}
