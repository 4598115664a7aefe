// Packs the built extension into hcongr.vsix, with the version of the Python package.

import { createVSIX } from "@vscode/vsce";
import { readFile } from "node:fs/promises";

const source = await readFile("../core/hcongr/__init__.py", "utf8");
const [, version] = /^__version__ = "(.+)"$/m.exec(source);

await createVSIX({
  version,
  updatePackageJson: false,
  dependencies: false,
  allowMissingRepository: true,
  packagePath: "hcongr.vsix",
});
