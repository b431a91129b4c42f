// The program that the extension starts: `server.cjs lsp|dap [INCLUDE_FOLDER]...`.
import rig from '../../../schemas/rig.schema.json' with { type: 'json' };
import test from '../../../schemas/test.schema.json' with { type: 'json' };
import { startDebugAdapter } from '../../../src/dap/adapter.js';
import type { Schema } from '../../../src/language/service/yaml-completion.js';
import { startLanguageServer } from '../../../src/lsp/server.js';

const [kind, ...include] = process.argv.slice(2);
if (kind === 'dap') startDebugAdapter({ include });
else startLanguageServer({ include, schemas: { rig: rig as Schema, test: test as Schema } });
