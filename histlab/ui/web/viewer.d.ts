export class Viewer {
  constructor(parent: HTMLElement, board: Board);
  board: Board;
  root: HTMLElement;
  canvases: HTMLCanvasElement[];
  data: { shape: number[]; region: number[] | null; tileSizes: (number[] | null)[] };
  fitted: boolean;
  scale: number;
  origin(): number[];
  update(part: object): void;
  draw(): void;
  listen(canvas: HTMLCanvasElement): void;
}
