// Files from the server. Each is made from the settings at its click, and comes a piece at a time.

import { save } from "./browser.js";
import { randomId } from "./settings.js";

export class Downloads {
  /** @type {WantedFile[]} The server works on the first. */ wanted = [];
  /** @type {BlobPart[]} What has come of the first. */ pieces = [];

  /** @param {import("./connection.js").Connection} connection */
  constructor(connection) {
    this.connection = connection;
  }

  get inWords() {
    return this.wanted.length ? `Preparing your download: ${this.wanted.map(({ label }) => label).join(", ")} …` : "";
  }

  /** @param {string} label */
  start(label) {
    const { page = "", pick, settings } = this.connection;
    this.wanted = [...this.wanted, { id: randomId(), label, page, pick, settings: { ...settings.values }, received: 0 }];
    this.connection.request();
  }

  cancel() {
    Object.assign(this, { wanted: [], pieces: [] });
  }

  /** @param {Reply["download"]} piece @param {Map<string, Plane>} planes */
  receive(piece, planes) {
    const [first, ...rest] = this.wanted;
    if (!piece || piece.id !== first?.id || (!piece.error && piece.start !== first.received)) return;
    if (piece.error) this.connection.toast.say(`${first.label} was not downloaded. ${piece.error}`, "error");
    else {
      const bytes = /** @type {Uint8Array<ArrayBuffer>} */ (planes.get(piece.plane)?.values);
      this.pieces.push(bytes);
      first.received += bytes.length;
      if (first.received === piece.size) save(new Blob(this.pieces, { type: "application/octet-stream" }), piece.name);
    }
    if (piece.error || first.received === piece.size) Object.assign(this, { wanted: rest, pieces: [] });
    // Even after the last piece, so that the server lets the file go.
    this.connection.request();
  }
}
