// Files from the server. Each is made from the settings at its click, and comes a piece at a time.

import { save } from "./browser.js";
import { randomId } from "./settings.js";

export class Downloads {
  /** @type {WantedFile[]} A quick one may finish before those ahead of it. */ wanted = [];
  /** @type {Map<string, BlobPart[]>} What has come of each, by its id. */ pieces = new Map();

  /** @param {import("./connection.js").Connection} connection */
  constructor(connection) {
    this.connection = connection;
  }

  get inWords() {
    const preparing = this.connection.reply?.preparing ?? {};
    const files = this.wanted.map(({ id, label }) => (id in preparing ? `${label} (${preparing[id]})` : label));
    return files.length ? `Preparing your download: ${files.join(", ")} …` : "";
  }

  /** @param {string} label */
  start(label) {
    const { page = "", pick, settings } = this.connection;
    this.wanted = [...this.wanted, { id: randomId(), label, page, pick, settings: { ...settings.values }, received: 0 }];
    this.connection.request();
  }

  cancel() {
    Object.assign(this, { wanted: [], pieces: new Map() });
  }

  /** @param {Reply["download"]} piece @param {Map<string, Plane>} planes */
  receive(piece, planes) {
    const file = this.wanted.find(({ id }) => id === piece?.id);
    if (!piece || !file || (!piece.error && piece.start !== file.received)) return;
    if (piece.error) this.connection.toast.say(`${file.label} was not downloaded. ${piece.error}`, "error");
    else {
      const bytes = /** @type {Uint8Array<ArrayBuffer>} */ (planes.get(piece.plane)?.values);
      const pieces = [...(this.pieces.get(file.id) ?? []), bytes];
      this.pieces.set(file.id, pieces);
      file.received += bytes.length;
      if (file.received === piece.size) save(new Blob(pieces, { type: "application/octet-stream" }), piece.name);
    }
    if (piece.error || file.received === piece.size) {
      this.wanted = this.wanted.filter((other) => other !== file);
      this.pieces.delete(file.id);
    }
    // Even after the last piece, so that the server lets the file go.
    this.connection.request();
  }
}
