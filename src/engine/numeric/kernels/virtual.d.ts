declare module 'virtual:kernels' {
  /** The compiled kernels: every export of every *.as.ts file. */
  const bytes: Uint8Array<ArrayBuffer>
  export default bytes
}
