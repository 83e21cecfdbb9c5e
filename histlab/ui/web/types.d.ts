// What passes between Python and the board. `ui/requests.py` reads a BoardRequest and writes a Reply.

type Settings = Record<string, unknown>;
type Setup = { plotly?: string; katex?: string; away?: string; dismiss?: string };
type Plane = { height: number; width: number; channels: number; bytes: 1 | 2 | 4; values: Uint8Array | Uint16Array | Float32Array };

/** A request is complete, so any other can be lost. `planes` are those that the tab has already. */
type BoardRequest = {
  number: number; key: string; page: string; settings: Settings; link: string; pick: object | null;
  upload: { id: string; slot: string; name: string } | null; downloads: WantedFile[];
  details: object; planes: string[]; sharp: boolean; katex: boolean;
};
type WantedFile = { id: string; label: string; page: string; settings: Settings; pick: object | null; received: number };
type Outcome = { id: string; kind: "done" | "note" | "error" | "missing"; text: string };
type UploadLimits = { mostBytes: number; tooLarge: string; refusal: string };
/** `number` is its request's. The numbers in `lesson` and `places` are indices in `parts`. */
type Reply = {
  number: number; page: string; title: string; stepKey: string; used: Settings; updates: Settings; owners: Record<string, string>;
  lesson: { result: number[]; slide: number[]; steps: Step[]; after: number[]; fillsIn: boolean };
  places: Record<string, number[]>; parts: Part[]; upload: Outcome | null;
  download: { id: string; error?: string; name: string; size: number; start: number; plane: string } | null;
  /** How far each slow download is, by its id. */ preparing: Record<string, string>;
  planes: string[]; new: { name: string; shape: number[]; bytes: 1 | 2 | 4 }[];
};
type Step = { title: string; paragraphs: string[]; shows: number | null; adds: string[]; reveals: string[] };

type Part = { kind: string; [more: string]: unknown };
type Control = {
  key: string; label: string; value?: unknown; help?: string; unlabelled?: boolean; disabled?: boolean; camera?: boolean;
  low: number; high: number; step?: number; usual?: number | null; empty?: string; lines?: number; options?: Choice[]; rare?: unknown[]; levels?: number[];
};
type Choice = { value: unknown; text: string; also: Settings };
type ButtonPart = { kind: string; label: string; changes?: Settings; primary?: boolean; disabled?: boolean; shape?: number[]; by?: number };
type LinkPart = { label: string; page: string; query: string; changes: Settings; text?: string; primary?: boolean; goals?: string[] };
type QuestionPart = Part & {
  key: string; lead?: string[]; prompt: string; choices: { text: string; isRight: boolean; why: string }[]; example: number[]; result: number[];
};
type BlanksPart = { key: string; headers: string[]; rows: { value: number; hint: string }[][]; parts: number[] };
type GroupPart = { look: string; label: string; key: string | null; parts: number[] };
type ChartPart = { figure: Figure; titles: string[]; columns: number; rowHeight: number; alt: string; motion?: Motion | null };
type Motion = { heights: number[]; width: number; stops: { variable: string; levels: number[]; feet: number[]; title: string; figure: Figure }[] };
type Panel = { title: string; shades: number[]; palette: string; moved: boolean };
type ViewerPart = {
  key: string; planes: string[][]; panels: Panel[]; shape: number[]; step: number; tile: number[] | null;
  tileSizes: (number[] | null)[]; lit: number[] | null; region: number[] | null;
  window: { row: number; column: number; height: number; width: number } | null;
  height: number; steady: boolean; apart: boolean; large: boolean; zoomable: boolean; clickable: boolean;
};
/** Points with `stops`, which are the first, the last and the step, move only sideways and are sent as a pick. */
type GripsPart = Part & { key: string; top: number; stops?: number[]; points: { r: number; s: number; line: string }[] };
type TablePart = {
  caption: string; footnote: string; axis: string; lit: number | null; rows: number[];
  columns: { name: string; header: string; words: string; variable: string; cells: string[] }[];
  fresh?: string[]; hidden?: string[];
};

// biome-ignore lint/suspicious/noExplicitAny: Plotly and KaTeX come without their types.
type Untyped = any;
type Figure = { data: Untyped[]; layout: Untyped };
type View = { root: HTMLElement; update(part: never): void; close?(): void };
/** Where a board's replies come from: the server, or a saved lesson's file. */
type Replies = Pick<import("./connection.js").Connection, "reply" | "planes" | "settings" | "pick" | "details" | "isLive" | "isAnswered" | "set" | "request" | "drawn">;
type Board = import("./board.js").Board;
type Route = (request: BoardRequest) => void;
type Component = {
  parentElement: HTMLElement; data: Uint8Array | { menus: true } | { page: string; uploads: UploadLimits };
  setTriggerValue(name: string, value: BoardRequest): void;
};
