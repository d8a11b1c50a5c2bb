// The types of `import 'rowbind/styles.css'`, which TypeScript refuses to compile without any.
export {}
