// Lets `npm start` and `npm test` be the first command in a fresh clone.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'

const root = new URL('..', import.meta.url)
const { dependencies, devDependencies } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'))

// npm writes its hidden lock file last, so an interrupted install does not count.
const needed = [
  '.package-lock.json',
  ...Object.keys({ ...dependencies, ...devDependencies }).map((name) => `${name}/package.json`),
]

if (!needed.every((path) => existsSync(new URL(`node_modules/${path}`, root)))) {
  console.log('Installing dependencies (first run only)...')
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: root,
    shell: true,
    stdio: 'inherit',
  })
  process.exit(status ?? 1)
}
