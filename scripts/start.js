// `npm start -- ARGS` is `tmcl ARGS`; without any, it opens the workbench on the examples.
import { fileURLToPath } from 'node:url';
import './ready.js';

// npm runs scripts in the package's folder, but paths are meant from where the user typed them.
if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
if (process.argv.length === 2) process.argv.push('ide', fileURLToPath(new URL('../examples', import.meta.url)));
await import('../dist/cli/main.js');
