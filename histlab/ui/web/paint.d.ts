export function paint(plane: Plane, panel: Panel, first: Plane, lit: number[] | null, old?: HTMLCanvasElement): HTMLCanvasElement;
