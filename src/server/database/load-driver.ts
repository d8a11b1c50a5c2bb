import { RowbindError } from '../../values/contract.js'

/** Drivers are optional, so each is imported only once it is needed. */
export async function loadDriver<Module>(
  name: string,
  purpose: string,
  load: () => Promise<Module>,
): Promise<Module> {
  try {
    return await load()
  } catch (cause) {
    if (!String((cause as NodeJS.ErrnoException).code).endsWith('MODULE_NOT_FOUND')) throw cause
    throw new RowbindError(
      'InvalidOperation',
      `${purpose} needs the package ${name}. Run: npm install ${name}`,
      { cause },
    )
  }
}
