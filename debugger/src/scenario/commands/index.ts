import type { ScenarioCommand } from '../command';
import { board } from './board';
import { dmesg } from './dmesg';
import { expect } from './expect';
import { i2ctransfer } from './i2ctransfer';
import { sleep } from './sleep';

export const COMMANDS: readonly ScenarioCommand[] = [board, dmesg, expect, i2ctransfer, sleep];
