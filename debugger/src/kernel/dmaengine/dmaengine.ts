import type { PlatformDevice } from '../platform';
import type { DmaChannel } from './channel';

/** A controller as its driver registers it. */
export interface DmaProvider {
  /** The label that specifiers name it by. */
  readonly label: string;
  /** Picks and sets up a free channel for the cells of a specifier. */
  translate(cells: readonly number[]): DmaChannel | undefined;
}

/** The framework between client drivers and controller drivers: it knows who provides channels and who holds them. */
export class DmaEngine {
  readonly providers: DmaProvider[] = [];

  /** Answers the N of the provider's `dmaNchanM` names. */
  register(provider: DmaProvider): number {
    return this.providers.push(provider) - 1;
  }

  /** Entries that share a name are alternatives, tried in turn. */
  requestChannel(client: PlatformDevice, name: string): DmaChannel | 'ENODEV' | 'EPROBE_DEFER' {
    let error: 'ENODEV' | 'EPROBE_DEFER' = 'ENODEV';
    for (const specifier of client.dmas) {
      if (specifier.name !== name) continue;
      const provider = this.providers.find(({ label }) => label === specifier.controller);
      const channel = provider?.translate(specifier.cells);
      if (!provider) error = 'EPROBE_DEFER';
      if (channel) {
        channel.owner = `${client.label} ${name}`;
        return channel;
      }
    }
    return error;
  }

  release(channel: DmaChannel): void {
    channel.owner = undefined;
  }
}

export function findFreeChannel<Channel extends DmaChannel>(channels: readonly Channel[]): Channel | undefined {
  return channels.find((channel) => channel.owner === undefined && channel.allocateResources());
}
