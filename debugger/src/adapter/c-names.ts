// C variables and constants in expressions.
import type { Machine } from '../board/machine';
import type { Frame } from '../engine/call-stack';
import { hex } from '../engine/format';
import type { CompiledDrivers } from '../native/drivers';
import { type CDetail, type CValue, ValueError } from '../native/debug-info/values';
import { CFrame } from '../native/frame';
import { NativeKernel } from '../native/kernel';
import { type Compiled, compileExpression, ExpressionError } from '../scenario/expression';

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

export function asExpressionError<Result>(compute: () => Result): Result {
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

/** Puts `*pointer`, `BIT` and `GENMASK` into the terms that expressions have. */
export const simplifyC = (text: string): string =>
  text
    .replace(/\*(?<![\w)\]]\s*\*)\s*([A-Za-z_](?:[\w.]|->|\[\w+\])*)/g, '$1[0]')
    .replace(/\bBIT\(([^()]*)\)/g, '(1 << ($1))')
    .replace(/\bGENMASK\(([^(),]*),([^()]*)\)/g, '((2 << ($1)) - (1 << ($2)))');

/** An enumerator, or a macro that stands for a number. */
function constantOf(drivers: CompiledDrivers, name: string, within: readonly string[] = []): number | undefined {
  const body = within.includes(name) ? undefined : drivers.macros.get(name);
  if (body === undefined) return drivers.code.enumerators.get(name);
  try {
    return compileExpression(simplifyC(body), (part) => {
      const value = constantOf(drivers, part, [...within, name]);
      if (value === undefined) throw new ExpressionError(part);
      return () => value;
    })();
  } catch (error) {
    throw error instanceof ExpressionError
      ? new ExpressionError(`${name} stands for ${body}, which cannot be computed`)
      : error;
  }
}

/** Nothing unless the C drivers have a variable or a constant of that name. Which variable is meant is decided at each use. */
export function resolveCName(machine: Machine, path: string, skipped: number): Compiled | undefined {
  const { system } = machine;
  if (!(system instanceof NativeKernel)) return undefined;
  if (system.drivers.variableNames.has(headOf(path)))
    return () => asExpressionError(() => follow(machine, path, skipped).toNumber());
  const value = constantOf(system.drivers, path);
  return value === undefined ? undefined : () => value;
}

/** For a whole expression that is a C variable, a part of one, or `*` or `&` of that. */
export function inspectCPath(machine: Machine, expression: string, skipped: number): CDetail | undefined {
  const [, operator, path = ''] = WHOLE_PATH.exec(expression) ?? [];
  if (!findVariable(machine, headOf(path), skipped)) return undefined;
  return asExpressionError(() => {
    const value = follow(machine, path, skipped);
    if (operator === '&') return { ...value.detail(), value: hex(value.address), settable: undefined };
    return (operator === '*' ? value.element(0) : value).detail();
  });
}
