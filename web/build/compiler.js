// A worker thread that compiles one archive of Python sources, so that several can run at once.

import { parentPort, workerData } from "node:worker_threads";
import { loadPyodide } from "pyodide";
import { PYTHON_ENVIRONMENT } from "../src/engine/core.js";

/** @type {{program: string, sources: Uint8Array, isLibrary: boolean}} */
const { program, sources, isLibrary } = workerData;

const pyodide = await loadPyodide({ env: { ...PYTHON_ENVIRONMENT, PYTHONNODEBUGRANGES: "1" } });
pyodide.FS.writeFile("/tmp/source.zip", sources);
pyodide.runPython(program);
pyodide.globals.get("compile_archive")("/tmp/source.zip", "/tmp/target.zip", isLibrary);
parentPort?.postMessage(pyodide.FS.readFile("/tmp/target.zip"));
