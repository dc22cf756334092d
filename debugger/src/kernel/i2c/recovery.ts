import type { Cpu } from '../../engine/cpu';
import type { Detail } from '../../engine/detail';
import type { RecoveryPins } from '../../engine/gpio';
import { linux } from '../linux-function';

const HALF_PERIOD = 5000;
const MOST_PULSES = 9;

/** The I2C core's way to free SDA: clock SCL through a GPIO until the device lets go. */
export class GpioRecovery {
  constructor(
    readonly cpu: Cpu,
    private readonly pins: RecoveryPins,
    private readonly hasSda: boolean,
    private readonly print: (text: string) => void,
  ) {}

  @linux('i2c_generic_scl_recovery')
  recover(): void {
    const { scl, sda } = this.pins;
    this.drive(true);
    for (let pulse = 0; pulse < MOST_PULSES; pulse++) {
      if (!scl.get()) return this.print('SCL is stuck low, exit recovery');
      this.drive(false);
      this.drive(true);
      if (this.hasSda && sda.get()) return;
    }
  }

  inspect(): Detail {
    return { name: 'bri', value: this.hasSda ? 'SCL and SDA GPIOs' : 'SCL GPIO' };
  }

  /** SDA follows SCL, so that every pulse ends in a STOP. */
  private drive(level: boolean): void {
    this.pins.scl.set(level);
    this.cpu.idle(level ? HALF_PERIOD : HALF_PERIOD / 2);
    if (this.hasSda) this.pins.sda.set(level);
    this.cpu.idle(HALF_PERIOD / 2);
  }
}
