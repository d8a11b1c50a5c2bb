import { fileURLToPath } from 'node:url'

const source = (path: string): string => fileURLToPath(new URL(`../src/${path}`, import.meta.url))

/** The package's public names, and the source file behind each. */
export const entryPoints: Record<string, string> = {
  rowbind: source('index.ts'),
  'rowbind/locales': source('locales/index.ts'),
  'rowbind/odata': source('odata/index.ts'),
  'rowbind/react': source('components/index.ts'),
  'rowbind/react/sheets': source('components/sheets/index.ts'),
  'rowbind/server': source('server/index.ts'),
  'rowbind/sheets': source('sheets/index.ts'),
  'rowbind/studio': source('studio/index.ts'),
  'rowbind/studio.css': source('studio/studio.css'),
  'rowbind/xml': source('xml/index.ts'),
  'rowbind/styles.css': source('components/styles.css'),
  'rowbind/styles.layer.css': source('components/styles.layer.css'),
}

/** The `rowbind` command, which is built with the rest but cannot be imported. */
export const commandEntry = source('cli/main.ts')

/** Lets the demo, the stories and the tests import the package by its public names, with no build. */
export const packageAliases = Object.entries(entryPoints).map(([name, replacement]) => ({
  find: new RegExp(`^${name}$`),
  replacement,
}))
