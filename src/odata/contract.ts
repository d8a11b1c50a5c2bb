// What the layers above may use of odata/.
export { isMetadata } from './metadata/csdl.js'
export { describeModel } from './metadata/describe.js'
export { Model } from './metadata/model.js'
export { Service } from './service.js'
