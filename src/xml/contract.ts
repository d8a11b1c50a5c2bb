// What the layers above may use of xml/.
export { readXml, readXmlSchema } from './read-xml.js'
export { attributeOf } from './syntax/parse.js'
export { readTree } from './syntax/read-tree.js'
export { descendants, type XmlNode } from './syntax/tree.js'
export { writeXml, writeXmlSchema } from './write-xml.js'
