// A saved lesson's way in, as page.js is Streamlit's.

import { Board } from "./board.js";
import { byId, followTheme } from "./browser.js";
import { loadLibraries } from "./libraries.js";
import { unpacked } from "./planes.js";
import { StoredReplies } from "./stored.js";

followTheme();

const bytes = Uint8Array.from(atob(byId("data").textContent), (letter) => letter.charCodeAt(0));
const data = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
const { reply, planes } = unpacked(new Uint8Array(data), new Map());
await loadLibraries({});

const replies = new StoredReplies(/** @type {never} */ (reply), planes ?? new Map(), () => board.draw());
const board = new Board(replies);
board.place(byId("board"), replies.reply.page);
board.draw();
