import { toBase64 } from '../base64.js'
import { converterFor } from '../convert.js'
import type { Formatter, Settings } from './options.js'
import { fold, refuse, refuseFormat } from './typed-text.js'

const EXAMPLE_GUID = '3f2504e0-4f89-41d3-9a0c-0305e82c3301'

function convertOr(settings: Settings, message: () => string): (text: string) => unknown {
  const convert = converterFor(settings)
  return (text) => {
    try {
      return convert(text)
    } catch (cause) {
      refuse(message(), cause)
    }
  }
}

function sameBothWays(write: (value: unknown) => string, parse: (text: string) => unknown): Formatter {
  return { format: write, editText: write, parse }
}

/** For `string`, `char`, `uri` and `object`, whose text stays as it is. */
export function textFormatter({ type, strings }: Settings): Formatter {
  return sameBothWays(String, (text) =>
    type === 'char' && text.length > 1 ? refuse(strings.invalidChar) : text,
  )
}

export function booleanFormatter({ strings }: Settings): Formatter {
  const convert = converterFor({ type: 'boolean' })
  const { trueText, falseText } = strings
  const meanings = new Map<string, boolean>([
    ...['true', 'yes', '1'].map((word) => [word, true] as const),
    ...['false', 'no', '0'].map((word) => [word, false] as const),
    [fold(trueText), true],
    [fold(falseText), false],
  ])
  return sameBothWays(
    (value) => (convert(value) ? trueText : falseText),
    (text) => meanings.get(fold(text).trim()) ?? refuse(strings.invalidBoolean(trueText, falseText)),
  )
}

function guidWriter(format: string): (guid: string) => string {
  switch (format.toUpperCase()) {
    case '':
    case 'D':
      return (guid) => guid
    case 'N':
      return (guid) => guid.replaceAll('-', '')
    case 'B':
      return (guid) => `{${guid}}`
    case 'P':
      return (guid) => `(${guid})`
    default:
      refuseFormat(format, 'the formats of a guid are D, N, B and P')
  }
}

export function guidFormatter(settings: Settings): Formatter {
  const convert = converterFor(settings)
  const write = guidWriter(typeof settings.format === 'string' ? settings.format : '')
  const parse = convertOr(settings, () => settings.strings.invalidGuid(EXAMPLE_GUID))
  return sameBothWays(
    (value) => write(String(convert(value))),
    (text) => parse(fold(text).trim()),
  )
}

export function binaryFormatter(settings: Settings): Formatter {
  const convert = converterFor(settings)
  return sameBothWays(
    (value) => toBase64(convert(value) as Uint8Array),
    convertOr(settings, () => settings.strings.invalidBinary('SGVsbG8=')),
  )
}
