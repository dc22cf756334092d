/** C's binary operators by how tightly they bind. cpp's conditions and dtc's expressions share them. */
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'].flatMap((operators, level) =>
    operators.split(' ').map((operator) => [operator, level + 1] as const),
  ),
);

/** The exact result, which the caller cuts to 64 bits. A divisor is never zero and a shift never negative. */
export function calculate(operator: string, left: bigint, right: bigint): bigint | boolean {
  // prettier-ignore
  switch (operator) {
    case '||': return left !== 0n || right !== 0n;
    case '&&': return left !== 0n && right !== 0n;
    case '|': return left | right;
    case '^': return left ^ right;
    case '&': return left & right;
    case '==': return left === right;
    case '!=': return left !== right;
    case '<': return left < right;
    case '>': return left > right;
    case '<=': return left <= right;
    case '>=': return left >= right;
    case '<<': return right < 64n ? left << right : 0n;
    case '>>': return left >> (right < 64n ? right : 64n);
    case '+': return left + right;
    case '-': return left - right;
    case '*': return left * right;
    case '/': return left / right;
    default: return left % right;
  }
}
