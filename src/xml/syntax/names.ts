import { COMBINING_CHAR, DIGIT, EXTENDER, LETTER } from 'xmlchars/xml/1.0/ed4.js'

export const XS = 'http://www.w3.org/2001/XMLSchema'
export const XSI = 'http://www.w3.org/2001/XMLSchema-instance'
export const XML = 'http://www.w3.org/XML/1998/namespace'
export const MSDATA = 'urn:schemas-microsoft-com:xml-msdata'
export const MSPROP = 'urn:schemas-microsoft-com:xml-msprop'
export const DIFFGR = 'urn:schemas-microsoft-com:xml-diffgram-v1'
export const SOAP_11 = 'http://schemas.xmlsoap.org/soap/envelope/'
export const SOAP_12 = 'http://www.w3.org/2003/05/soap-envelope'

// .NET finds a column by its own spelling of the name, which follows the fourth edition of XML.
const NAME_CHARACTERS = `${LETTER}${DIGIT}${COMBINING_CHAR}${EXTENDER}._\\-`
const TO_ESCAPE = new RegExp(
  `^[^${LETTER}_]|[^${NAME_CHARACTERS}]|_(?=[xX](?:[0-9a-fA-F]{4}){1,2}(?:_|[^${NAME_CHARACTERS}]))`,
  'gu',
)
const ESCAPED = /_[xX]([0-9a-fA-F]{4}|00(?:0[0-9a-fA-F]|10)[0-9a-fA-F]{4})_/g

/** Any text as an XML name, as `XmlConvert.EncodeLocalName` makes one: `Order_x0020_Details`. */
export function encodeName(name: string): string {
  return name.replace(TO_ESCAPE, (character) => {
    const digits = character.codePointAt(0)!.toString(16).toUpperCase()
    return `_x${digits.padStart(digits.length > 4 ? 8 : 4, '0')}_`
  })
}

export function decodeName(name: string): string {
  if (!name.includes('_')) return name
  return name.replace(ESCAPED, (_, digits: string) => String.fromCodePoint(parseInt(digits, 16)))
}
