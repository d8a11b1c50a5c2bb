export const XS = 'http://www.w3.org/2001/XMLSchema'
export const XSI = 'http://www.w3.org/2001/XMLSchema-instance'
export const XML = 'http://www.w3.org/XML/1998/namespace'
export const MSDATA = 'urn:schemas-microsoft-com:xml-msdata'
export const MSPROP = 'urn:schemas-microsoft-com:xml-msprop'
export const DIFFGR = 'urn:schemas-microsoft-com:xml-diffgram-v1'
export const SOAP_11 = 'http://schemas.xmlsoap.org/soap/envelope/'
export const SOAP_12 = 'http://www.w3.org/2003/05/soap-envelope'

// .NET takes names by the fourth edition of XML, whose letters are those of Unicode 2. These are the large
// blocks that it is sure to take. Any other character is escaped, which every reader undoes.
const LETTERS =
  'A-Za-z_À-ÖØ-öø-ıĴ-ľŁ-ňŊ-žƀ-ǃǍ-ǰΆΈ-ΊΌΎ-ΡΣ-ώЁ-ЌЎ-яё-ќў-ҁҐ-ӄ' +
  '\u0531-\u0556\u0561-\u0586\u05d0-\u05ea\u0621-\u063a\u0641-\u064a\u0671-\u06b7\u0905-\u0939\u0e01-\u0e2e' +
  '\u10d0-\u10f6\u1e00-\u1e9b\u1ea0-\u1ef9ぁ-ゔァ-ヺ一-龥가-힣'
const TO_ESCAPE = new RegExp(`^[^${LETTERS}]|[^${LETTERS}0-9.·ー々-]|_(?=[xX][0-9a-fA-F]{4})`, 'gu')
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
