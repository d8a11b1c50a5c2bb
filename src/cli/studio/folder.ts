import { realpath } from 'node:fs/promises'
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path'
import { RowbindError } from '../../values/contract.js'
import { statOf, writeFileWhole } from '../files.js'

const EXTENSIONS = ['ts', 'tsx', 'xsd', 'sql', 'xml', 'json', 'csv', 'tsv', 'xlsx']

/** A file that must stay as it is, and why. */
export interface ProtectedFile {
  readonly path: string
  readonly reason: string
}

/** Where a path leads once links are followed, although its end may not exist yet. */
async function placeOf(path: string): Promise<string> {
  return realpath(path).catch(async () =>
    resolve(await placeOf(dirname(path)), relative(dirname(path), path)),
  )
}

async function stampOf(path: string): Promise<string | undefined> {
  const stats = await statOf(path)
  return stats && `${stats.mtimeMs} ${stats.size}`
}

/** The one folder that the studio writes in. */
export class Folder {
  /** The files that the studio has written, as it left them. It may replace such a file if nobody has changed it since. */
  private readonly own = new Map<string, string | undefined>()

  constructor(
    private readonly root: string,
    private readonly protectedFile: ProtectedFile | undefined,
  ) {}

  /** It gives `exists`, and writes nothing, where it would replace a file that the user has not agreed to lose. */
  async write(name: string, bytes: Uint8Array, mayReplace: boolean): Promise<'written' | 'exists'> {
    const refuse = (reason: string): never => {
      throw new RowbindError('Argument', `Cannot write ${name}: ${reason}.`)
    }
    if (/\p{Cc}/u.test(name) || !EXTENSIONS.some((extension) => name.toLowerCase().endsWith(`.${extension}`)))
      refuse(`the name must end in .${EXTENSIONS.join(', .')}`)
    const path = await placeOf(resolve(this.root, name))
    const inside = relative(await placeOf(this.root), path)
    if (inside.startsWith(`..${sep}`) || isAbsolute(inside)) refuse(`it is outside ${this.root}`)
    if (this.protectedFile && path === (await placeOf(this.protectedFile.path)))
      refuse(this.protectedFile.reason)
    const stamp = await stampOf(path)
    if (stamp !== undefined && stamp !== this.own.get(path) && !mayReplace) return 'exists'
    await writeFileWhole(path, bytes)
    this.own.set(path, await stampOf(path))
    return 'written'
  }
}
