// C variables in expressions.
import type { Machine } from '../board/machine';
import type { Frame } from '../engine/call-stack';
import { type CValue, ValueError } from '../native/debug-info/values';
import { CFrame } from '../native/frame';
import { NativeKernel } from '../native/kernel';
import { type Compiled, ExpressionError } from '../scenario/expression';
import type { Variable } from './variables';

const STEP = /(?:\.|->)(\w+)|\[(\w+)\]|(.)/g;
const WHOLE_PATH = /^([*&]?)\s*([A-Za-z_](?:[\w.]|->|\[\w+\])*)$/;

const headOf = (path: string): string => /^\w*/.exec(path)?.[0] ?? '';

/** The calls of the drivers' own C functions, innermost first. */
export const driverFrames = (frames: readonly Frame[]): (Frame & { owner: CFrame })[] =>
  frames.filter((frame): frame is Frame & { owner: CFrame } => frame.owner instanceof CFrame && frame.owner.isDriver);

/** Looks in the frame `skipped` from the top, and then in its callers, up to the start of its interrupt or tasklet. */
function findVariable({ cpu }: Machine, name: string, skipped: number): CValue | undefined {
  const frames = cpu.stack.frames.slice(skipped);
  const isShim = frames[0]?.owner instanceof CFrame && !frames[0].owner.isDriver;
  const own = isShim && skipped > 0 ? (frames[0]?.owner as CFrame).find(name) : undefined;
  const contextEnd = frames.findIndex(({ kind }, index) => kind !== 'function' && index > 0);
  const callers = driverFrames(contextEnd < 0 ? frames : frames.slice(0, contextEnd));
  return own ?? callers.map(({ owner }) => owner.find(name)).find(Boolean);
}

function asExpressionError<Result>(compute: () => Result): Result {
  try {
    return compute();
  } catch (error) {
    throw error instanceof ValueError ? new ExpressionError(error.message) : error;
  }
}

/** For a path such as `dev->dma.sg[i].length`. */
function follow(machine: Machine, path: string, skipped: number): CValue {
  const head = headOf(path);
  let value = findVariable(machine, head, skipped);
  if (!value) throw new ExpressionError(`there is no variable ${head} here`);
  for (const [, member, index, other] of path.slice(head.length).matchAll(STEP)) {
    if (other) throw new ExpressionError(`unexpected '${other}' in ${path}`);
    if (member) value = value.member(member);
    else if (index)
      value = value.element(/^\d/.test(index) ? Number(index) : follow(machine, index, skipped).toNumber());
  }
  return value;
}

/** Nothing unless some function of the C drivers has a variable of that name. Which one is meant is decided at each use. */
export function resolveCName(machine: Machine, path: string, skipped: number): Compiled | undefined {
  const { system } = machine;
  if (!(system instanceof NativeKernel) || !system.drivers.variableNames.has(headOf(path))) return undefined;
  return () => asExpressionError(() => follow(machine, path, skipped).toNumber());
}

/** For a whole expression that is a C variable, a part of one, or `*` or `&` of that. */
export function inspectCPath(machine: Machine, expression: string, skipped: number): Variable | undefined {
  const [, operator, path = ''] = WHOLE_PATH.exec(expression) ?? [];
  if (!findVariable(machine, headOf(path), skipped)) return undefined;
  return asExpressionError(() => {
    const value = follow(machine, path, skipped);
    if (operator === '&') return { ...value.detail(), value: `0x${value.address.toString(16).padStart(8, '0')}` };
    return (operator === '*' ? value.element(0) : value).detail();
  });
}
