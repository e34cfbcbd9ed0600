export * from "@inset/formats";
export * from "@inset/formats/lazy";
export * from "@inset/global";
export * from "@inset/solver";
