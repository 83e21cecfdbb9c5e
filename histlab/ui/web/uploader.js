// The control that takes a file: from a dialog, from the camera, or dropped on it.

import { Labelled, showError, toggle } from "./controls.js";
import { add, set } from "./dom.js";

const NO_CAMERA = "The camera could not be opened. Allow it in your browser; it also needs an https:// address.";

export class Uploader extends Labelled {
  input = add(this.root, "input", { type: "file", id: this.id, onchange: () => this.chosen() });
  hint = add(this.root, "div", { className: "hl-caption", textContent: "Or drop a file here." });
  cameraSwitch = toggle(this.root, "Use the camera", (isOn) => (isOn ? this.openCamera() : this.close()));
  video = add(this.root, "video", { autoplay: true, muted: true, playsInline: true, hidden: true });
  shutter = add(this.root, "button", { className: "hl-button primary", textContent: "Take a picture", hidden: true, onclick: () => this.shoot() });
  error = add(this.root, "div", { role: "alert", hidden: true });

  show() {
    this.root.classList.add("hl-uploader");
    this.root.dataset.slot = this.part.key;
    this.cameraSwitch.label.hidden = !this.part.camera;
    if (this.board.connection.isLive) return;
    this.input.disabled = true;
    this.hint.textContent = "That needs the app. This file holds the photo that it was saved with.";
  }

  chosen() {
    const [file] = this.input.files ?? [];
    if (file) this.board.server.uploads.send(file, this.part.key);
    this.input.value = ""; // So that the same file can come again.
  }

  async openCamera() {
    const stream = await navigator.mediaDevices?.getUserMedia({ video: true }).catch(() => null);
    showError(this.error, stream ? "" : NO_CAMERA);
    set(this.video, { srcObject: stream ?? null, hidden: false, onloadeddata: () => set(this.shutter, { hidden: false }) });
    // The browser asks the student first, who may have gone on meanwhile.
    if (!stream || !this.cameraSwitch.input.checked) this.close();
  }

  shoot() {
    const { videoWidth: width, videoHeight: height } = this.video;
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    canvas.getContext("2d")?.drawImage(this.video, 0, 0);
    canvas.toBlob((blob) => blob && this.board.server.uploads.send(new File([blob], "Camera picture"), this.part.key));
  }

  close() {
    for (const track of /** @type {MediaStream | null} */ (this.video.srcObject)?.getTracks() ?? []) track.stop();
    this.video.hidden = this.shutter.hidden = true;
    this.cameraSwitch.input.checked = false;
  }
}
