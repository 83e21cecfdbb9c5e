export const Viewer: new (parent: HTMLElement, board: Board) => View;
