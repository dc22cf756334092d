import type { Detail } from '../../engine/detail';
import type { Engine } from '../../engine/engine';
import type { I2cDevice } from '../i2c-bus';

/** A chip that the devicetree lists and that has no model. It answers nothing, and says why when it is addressed. */
export class UnmodelledDevice implements I2cDevice {
  constructor(
    private readonly engine: Engine,
    private readonly name: string,
    private readonly address: number,
  ) {}

  select(address: number): boolean {
    if (address === this.address) this.engine.warn(`${this.name} has no model, so it does not answer`);
    return false;
  }

  write(): boolean {
    return false;
  }

  read(): number {
    return 0xff;
  }

  deselect(): void {
    // It is never selected.
  }

  inspect(): Detail {
    return { name: this.name, value: 'not modelled' };
  }
}
