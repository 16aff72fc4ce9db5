declare module "*.pem" {
  const certificates: readonly Uint8Array[];
  export default certificates;
}

declare module "*.crt" {
  const certificates: readonly Uint8Array[];
  export default certificates;
}

declare module "*.cer" {
  const certificates: readonly Uint8Array[];
  export default certificates;
}
