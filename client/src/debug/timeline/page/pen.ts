import type { Theme } from './theme';

/** A canvas, in CSS pixels and the theme's colours. */
export class Pen {
  readonly context: CanvasRenderingContext2D;
  /** Of the code font, which is monospaced. */
  characterWidth = 7;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    public theme: Theme,
  ) {
    this.context = canvas.getContext('2d') as CanvasRenderingContext2D;
  }

  clear(width: number, height: number): void {
    const { canvas, context } = this;
    const [columns, rows] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    if (canvas.width !== columns || canvas.height !== rows) {
      Object.assign(canvas, { width: columns, height: rows });
      Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    }
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, width, height);
    context.textBaseline = 'middle';
    context.font = this.theme.codeFont;
    this.characterWidth = context.measureText('0').width;
  }

  box(colour: string, x: number, y: number, width: number, height: number, alpha = 1): void {
    const { context } = this;
    context.fillStyle = colour;
    context.globalAlpha = alpha;
    context.fillRect(x, y, width, height);
    context.globalAlpha = 1;
  }

  /** A tinted shape with an outline, to write on. */
  capsule(colour: string, x: number, y: number, width: number, height: number): void {
    const { context } = this;
    context.beginPath();
    context.roundRect(x + 0.5, y + 0.5, width - 1, height - 1, Math.min(3, width / 2));
    context.fillStyle = context.strokeStyle = colour;
    context.globalAlpha = this.theme.tint;
    context.fill();
    context.globalAlpha = 0.85;
    context.stroke();
    context.globalAlpha = 1;
  }

  text(text: string, colour: string, x: number, y: number, align: CanvasTextAlign = 'left'): void {
    const { context } = this;
    context.fillStyle = colour;
    context.textAlign = align;
    context.fillText(text, x, y + 0.5);
  }

  /** The longest label that fits. If none does, the last is cut short, provided that enough of it is left to read. */
  fit(labels: readonly string[], room: number): string | undefined {
    const most = Math.floor(room / this.characterWidth);
    return (
      labels.find(({ length }) => length <= most) ?? (most >= 8 ? `${labels.at(-1)?.slice(0, most - 1)}…` : undefined)
    );
  }

  /** Draws only inside a rectangle. */
  within(x: number, y: number, width: number, height: number, draw: () => void): void {
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(x, y, width, height);
    context.clip();
    draw();
    context.restore();
  }
}
