// What passes between Python and the board. `board.py` writes a Reply, and `asks.py` reads an Ask.

type Settings = Record<string, unknown>;
/** All that a new session needs to carry on. */
type Memory = { session: string; tab: string; given: string[]; settings?: Settings };
type Setup = { plotly?: string; katex?: string; away?: string; dismiss?: string };
type Plane = { height: number; width: number; channels: number; bytes: 1 | 2 | 4; values: Uint8Array | Uint16Array | Float32Array };

type Ask = { number: number; memory: Memory | null; changes: Settings; pick: object | null; details: object; planes: string[]; sharp: boolean; katex: boolean };
/** The numbers in its lists are places in `parts`. */
type Reply = {
  page: string; stepKey: string; used: Settings; memory: Memory; screen: { sharp: boolean; katex: boolean };
  lesson: { result: number[]; slide: number[]; steps: Step[]; after: number[]; fillsIn: boolean };
  alerts: number[]; questions: number[]; docks: Record<string, number[]>; parts: Part[];
  run: string; serial: number; answered: number;
  planes: string[]; new: { name: string; shape: number[]; bytes: 1 | 2 | 4 }[];
};
type Step = { title: string; told: string[]; shows: number | null; adds: string[]; reveals: string[] };

type Part = { kind: string; [more: string]: unknown };
type Control = { key: string; label: string; low: number; high: number; step?: number; empty?: string };
type ChartPart = { figure: Figure; titles: string[]; columns: number; rowHeight: number; alt: string; motion?: Motion | null };
type Motion = { heights: number[]; width: number; stops: { variable: string; levels: number[]; feet: number[]; title: string; figure: Figure }[] };
type Panel = { title: string; shades: number[]; palette: string };
type ViewerPart = {
  key: string; planes: string[][]; panels: Panel[]; shape: number[]; step: number; tile: number[] | null;
  tileSizes: (number[] | null)[]; lit: number[] | null; region: number[] | null;
  window: { row: number; column: number; height: number; width: number } | null;
  height: number; steady: boolean; apart: boolean; clickable: boolean;
};
type GripsPart = Part & { key: string; top: number; points: { r: number; s: number; line: string }[] };
type TablePart = {
  caption: string; footnote: string; axis: string; lit: number | null; rows: number[];
  columns: { name: string; header: string; variable: string; cells: string[] }[];
  fresh?: string[]; hidden?: string[];
};

// biome-ignore lint/suspicious/noExplicitAny: Plotly and KaTeX come without their types.
type Untyped = any;
type Figure = { data: Untyped[]; layout: Untyped };
type View = { root: HTMLElement; update(part: never): void; close?(): void };
/** Where a board's replies come from: the server, or a saved lesson's file. */
type Replies = Pick<import("./connection.js").Connection, "reply" | "planes" | "changes" | "pick" | "details" | "run" | "isLive" | "isAnswered" | "ask" | "drawn">;
type Board = import("./board.js").Board;
type Component = { parentElement: HTMLElement; data: Uint8Array | { lesson: true } | { dock: string } | { run: string }; setTriggerValue(name: string, value: Ask): void };
