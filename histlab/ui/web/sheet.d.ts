export const Sheet: new (parent: HTMLElement, board: Board) => View;
