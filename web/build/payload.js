// The parts that the engine loads, each gzipped here because a host may compress nothing.

import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { cached, digest, read } from "./files.js";
import { bundleWorker } from "./scripts.js";

/**
 * @param {import("./python.js").Archives} archives
 * @param {import("../src/engine/types.js").Request[]} warmUp
 * @returns {Promise<{release: import("../src/engine/types.js").Release, files: import("./files.js").Files}>}
 *   The manifest, and the gzipped parts by file name without an extension.
 */
export async function packPayload(archives, warmUp) {
  const contents = {
    wasm: read("node_modules/pyodide/pyodide.asm.wasm"),
    worker: await bundleWorker(),
    ...archives,
  };
  /** @param {[string, Uint8Array]} part */
  const pack = async ([name, content]) => {
    const packed = await cached(`${name}.gz`, [content], () =>
      promisify(gzip)(content, { level: 9, memLevel: 9 }),
    );
    return { name, file: `assets/${name}-${digest(packed)}`, packed };
  };
  const all = await Promise.all(Object.entries(contents).map(pack));
  const files = Object.fromEntries(all.map(({ file, packed }) => [file, packed]));
  const parts = all.map(({ name, file, packed }) => ({ name, file, size: packed.length }));
  return { release: { id: digest(...Object.keys(files)), parts, warmUp }, files };
}
