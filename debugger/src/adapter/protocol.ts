// What the editor and the adapter share beyond DAP.

export const DEBUG_TYPE = 'twiscope';

export interface LaunchArguments {
  /** The scenario. */
  program?: string;
  board?: string;
  kernel?: string;
  /** The tree for boards that are in none. `kernel` counts even for those that are. */
  defaultKernel?: string;
  includePaths?: string[];
  defines?: string[];
  drivers?: string;
  stopOnEntry?: boolean;
  noDebug?: boolean;
  /** Where relative paths start. */
  cwd?: string;
}

export const PERIPHERALS_REQUEST = 'twiscope/peripherals';

export interface PeripheralsResponse {
  peripherals: PeripheralNode[];
}

export interface PeripheralNode {
  kind: 'peripheral' | 'register' | 'field';
  /** As breakpoints and expressions spell it, for example `i2c1.SR.NACK`. */
  path: string;
  name: string;
  description: string;
  /** For a write-only register, the last value written. Empty for a peripheral. */
  value: string;
  /** A register's fields that are not zero. */
  summary?: string;
  access?: 'R' | 'W' | 'RW';
  address?: string;
  /** It, or something in it, has changed since the stop before this one. */
  changed: boolean;
  previous?: string;
  children: PeripheralNode[];
}

/** Follows every `stopped` event. */
export const STOP_EVENT = 'twiscope/stop';

export interface StopEventBody {
  path: string;
  /** From 1. */
  line: number;
  /** What has just happened. Absent at the start of a line. */
  description?: string;
  /** The peripheral that it happened to. */
  peripheral?: string;
}
