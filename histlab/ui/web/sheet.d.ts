export class Sheet {
  constructor(parent: HTMLElement, board: Board);
  root: HTMLElement;
  update(part: object): void;
}
