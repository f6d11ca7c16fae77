/** The bundler turns a model's file into its text. */
declare module "*.pep" {
  const text: string;
  export default text;
}
