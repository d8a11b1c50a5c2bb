import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { checkout, manifest, node, npm, type Outcome, outputOf } from './run.js'

/** Each entry point that is code, by its public name, with its files in the package. */
export const entryPoints = Object.entries<{ types: string; default?: string }>(manifest.exports)
  .filter(([, files]) => files.default?.endsWith('.js'))
  .map(([path, files]) => ({ name: `rowbind${path.slice(1)}`, types: files.types, code: files.default! }))

/** These packages, at the versions that rowbind is developed with. */
export function pinned(...names: string[]): string[] {
  return names.map((name) => `${name}@${manifest.devDependencies[name]}`)
}

/** Someone else's project, in a folder outside the checkout. */
export class Application {
  readonly folder = mkdtempSync(join(process.env.PACKAGE_FOLDER!, 'app-'))

  /** Installs rowbind, with any further packages and flags. */
  constructor(...args: string[]) {
    this.write('package.json', '{ "private": true, "type": "module" }')
    this.install(process.env.PACKAGE_SOURCE!, ...args)
  }

  install(...args: string[]): void {
    outputOf(
      npm(this.folder, ['install', '--prefer-offline', '--no-audit', '--no-fund', '--save-exact', ...args]),
    )
  }

  path(name: string): string {
    return join(this.folder, name)
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8')
  }

  write(name: string, text: string): void {
    writeFileSync(this.path(name), text)
  }

  /** The files below a folder, with forward slashes. */
  files(folder: string): string[] {
    return readdirSync(this.path(folder), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(this.path(folder), join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
  }

  /** Those of the packages that are installed, at any depth. */
  installed(...names: string[]): string[] {
    const files = this.files('node_modules').map((file) => `node_modules/${file}`)
    return names.filter((name) => files.some((file) => file.endsWith(`node_modules/${name}/package.json`)))
  }

  /** Runs a command of an installed package, as `npx` does. */
  exec(args: string[], settings?: Record<string, string>): Outcome {
    return npm(this.folder, ['exec', '--no', '--offline', '--loglevel=error', '--', ...args], settings)
  }

  /** Runs a module in plain Node. */
  evaluate(code: string): Outcome {
    return node(this.folder, ['--input-type=module', '--eval', code])
  }

  /** What `tsc` says of the files, and of every declaration file that they or the entry points lead to. */
  typeErrors(files: string[], entries: string[], options: object): string {
    this.write('entries.ts', entries.map((name, i) => `export * as entry${i} from '${name}'\n`).join(''))
    const compilerOptions = {
      target: 'es2023',
      jsx: 'react-jsx',
      strict: true,
      noEmit: true,
      skipLibCheck: false,
      skipDefaultLibCheck: true,
      ...options,
    }
    this.write('tsconfig.json', JSON.stringify({ compilerOptions, files: [...files, 'entries.ts'] }))
    const { status, stdout, stderr } = node(this.folder, [join(checkout, 'node_modules/typescript/bin/tsc')])
    return status === 0 ? '' : `tsc ended with status ${status}.\n${stdout}${stderr}`
  }
}
