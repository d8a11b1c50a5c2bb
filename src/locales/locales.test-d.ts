import { de, type LocalePack } from 'rowbind/locales'
import type { Strings } from 'rowbind/react'

export const released: Strings = de

// @ts-expect-error A pack has the strings that are optional elsewhere too.
export const lacking: LocalePack = { ...de, importMode: undefined }
