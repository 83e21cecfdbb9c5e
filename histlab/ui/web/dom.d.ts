export function add<T extends keyof HTMLElementTagNameMap>(parent: Node, tag: T, properties?: Partial<HTMLElementTagNameMap[T]>): HTMLElementTagNameMap[T];
export function set<T>(element: T, properties: Partial<T>): void;
export function same(a: unknown, b: unknown): boolean;
export function clamp(x: number, low: number, high: number): number;
