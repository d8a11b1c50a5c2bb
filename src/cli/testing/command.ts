import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Readable, Writable } from 'node:stream'
import { fileURLToPath } from 'node:url'
import { afterAll } from 'vitest'
import { run } from '../run.js'

export const root = fileURLToPath(new URL('../../../', import.meta.url))

export async function rowbind(args, input = '') {
  const heard = { out: [], err: [] }
  const sink = (chunks) => new Writable({ write: (chunk, _, done) => (chunks.push(chunk), done()) })
  const stdin = Readable.from([Buffer.from(input)])
  const code = await run(args, { stdin, stdout: sink(heard.out), stderr: sink(heard.err) })
  const bytes = Buffer.concat(heard.out)
  return { code, bytes, out: bytes.toString(), err: Buffer.concat(heard.err).toString() }
}

/** A folder that lasts for one test file, from which the project's packages can be imported. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'rowbind-command-'))
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction')
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
  afterAll(() => rmSync(folder, { recursive: true }))
  const path = (name) => join(folder, name)
  const write = (name, content) => (writeFileSync(path(name), content), path(name))
  return { folder, path, write, read: (name) => readFileSync(path(name), 'utf8') }
}

/** What the compiler says of these files, under the project's strict settings and some stricter ones. */
export async function typeErrors(files) {
  const { default: ts } = await import('typescript')
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile)
  const { options } = ts.parseJsonConfigFileContent(
    config,
    ts.sys,
    root,
    undefined,
    join(root, 'tsconfig.json'),
  )
  const program = ts.createProgram(files, { ...options, noUnusedLocals: true, erasableSyntaxOnly: true })
  return files
    .map((file) => program.getSourceFile(file))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map(
      ({ file, start, messageText }) =>
        `${file.fileName}:${file.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    )
}
