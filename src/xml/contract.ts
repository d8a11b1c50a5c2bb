// What the layers above may use of xml/.
export { readXml, readXmlSchema } from './read-xml.js'
export { writeXml, writeXmlSchema } from './write-xml.js'
