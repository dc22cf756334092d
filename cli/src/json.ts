/** Writes one JSON array piece by piece, an element a line, so that a whole tree's results need not be held. */
export class JsonArrayWriter {
  private isEmpty = true;

  add(elements: readonly unknown[]): string {
    const lines = elements.map(
      (element, index) => `${this.isEmpty && index === 0 ? '[' : ','}\n${JSON.stringify(element)}`,
    );
    this.isEmpty &&= elements.length === 0;
    return lines.join('');
  }

  end(): string {
    return this.isEmpty ? '[]\n' : '\n]\n';
  }
}
