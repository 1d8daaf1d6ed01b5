// The Python side of the bundle: three archives of modules, and the answers computed in advance.
//
// SymPy imports lazily, so no list of "unused" modules can be trusted and none is left out. Those
// that a rehearsal imports are shipped as bytecode, which loads fast, and the rest as bare source,
// which is half the size.

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { unzipSync, zipSync } from "fflate";
import { loadPyodide, version } from "pyodide";
import { importCore, installArchives, PYTHON_ENVIRONMENT } from "../src/engine/core.js";
import { cached, read, readText, readTree, selectFiles } from "./files.js";

/** @typedef {import("./files.js").Files} Files */
/** @typedef {{stdlib: Uint8Array, sympy: Uint8Array, polewise: Uint8Array}} Archives */

/**
 * @typedef {object} Rehearsal
 * @property {object} prebuilt The opening example with its reply, and the gallery.
 * @property {import("../src/engine/types.js").Request[]} warmUp Usual problems, to prepare a worker.
 * @property {{name: string, isSwitch: boolean}[]} options
 * @property {string[]} imported The names of all modules that were needed.
 */

const COMPILER = readText("web/build/bytecode.py");
const REHEARSAL = readText("web/build/rehearsal.py");

/**
 * Stored, since the archive gzips better whole; with a fixed date, so that builds are repeatable.
 * @param {Files} files
 */
const archive = (files) => zipSync(files, { level: 0, mtime: new Date(2000, 0, 1) });

/** @param {string} name */
const isModule = (name) => name.endsWith(".py") && !/\/(tests|benchmarks)\//.test(name);

/** @param {string} name */
const isForPage = (name) => isModule(name) && !/^polewise\/(cli\b|__main__)/.test(name);

/**
 * @param {string} name
 * @param {Files} sources
 * @param {boolean} isLibrary
 */
function compile(name, sources, isLibrary) {
  const inputs = [version, COMPILER, ...Object.entries(sources).flat()];
  return cached(name, inputs, async () => {
    console.log(`Compiling ${name}`);
    const workerData = { program: COMPILER, sources: archive(sources), isLibrary };
    const worker = new Worker(new URL("compiler.js", import.meta.url), { workerData });
    const [compiled] = await once(worker, "message");
    return compiled;
  });
}

/**
 * @param {Archives} archives
 * @returns {Promise<Rehearsal>}
 */
async function rehearse(archives) {
  const inputs = [REHEARSAL, readText("web/src/engine/core.js"), ...Object.values(archives)];
  const json = await cached("rehearsal", inputs, async () => {
    console.log("Computing the opening example");
    const pyodide = await loadPyodide({ env: { ...PYTHON_ENVIRONMENT } });
    installArchives(pyodide, archives);
    importCore(pyodide);
    return pyodide.runPython(`${REHEARSAL}\nrehearse()`);
  });
  return JSON.parse(json.toString());
}

/**
 * @param {Uint8Array} bothForms
 * @param {Set<string>} imported
 */
function oneFormOfEach(bothForms, imported) {
  const moduleOf = (/** @type {string} */ file) =>
    file.replace(/(\/__init__)?\.pyc?$/, "").replaceAll("/", ".");
  const isChosen = (/** @type {string} */ file) =>
    file.endsWith(".pyc") === imported.has(moduleOf(file));
  return archive(selectFiles(unzipSync(bothForms), isChosen));
}

/**
 * @param {string} packages The site-packages folder that holds SymPy and mpmath.
 * @returns {Promise<{archives: Archives, rehearsal: Rehearsal}>}
 */
export async function preparePython(packages) {
  const standard = selectFiles(unzipSync(read("node_modules/pyodide/python_stdlib.zip")), isModule);
  const libraries = {
    ...readTree(packages, "mpmath", isModule),
    ...readTree(packages, "sympy", isModule),
  };
  const [stdlib, sympy, polewise] = await Promise.all([
    compile("stdlib", standard, true),
    compile("sympy", libraries, true),
    compile("polewise", readTree("pycore", "polewise", isForPage), false),
  ]);
  const rehearsal = await rehearse({ stdlib, sympy, polewise });
  const imported = new Set(rehearsal.imported);
  return {
    archives: {
      stdlib: oneFormOfEach(stdlib, imported),
      sympy: oneFormOfEach(sympy, imported),
      polewise,
    },
    rehearsal,
  };
}
