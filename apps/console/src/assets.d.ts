/** The bundler copies the file, and gives its address. */
declare module "world-atlas/land-10m.json" {
  const address: string;
  export default address;
}
