import type { RequestHandlers } from '../debuggee';
import { BREAKPOINT_REQUESTS } from './breakpoints';
import { EXECUTION_REQUESTS } from './execution';
import { INSPECTION_REQUESTS } from './inspection';

export const REQUESTS: RequestHandlers = { ...EXECUTION_REQUESTS, ...BREAKPOINT_REQUESTS, ...INSPECTION_REQUESTS };
