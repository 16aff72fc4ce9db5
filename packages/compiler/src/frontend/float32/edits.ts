import {
  decodedMappings,
  type EncodedSourceMap,
  encodedMappings,
  presortedDecodedMap,
  type SourceMapSegment,
  TraceMap,
} from "@jridgewell/trace-mapping";

/** It replaces a part of one line, and adds no line. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** What is put in before a mapped place counts as written there, but takes no name from it. */
function shift(segments: readonly SourceMapSegment[], edits: Edit[]): SourceMapSegment[] {
  const shifted: SourceMapSegment[] = [];
  let [growth, next] = [0, 0];
  for (const [column, ...origin] of segments) {
    for (; next < edits.length && edits[next].start <= column; next++) {
      const { start, end, text } = edits[next];
      if (start === column) shifted.push([column + growth, ...origin.slice(0, 3)] as SourceMapSegment);
      growth += text.length - (end - start);
    }
    shifted.push([column + growth, ...origin] as SourceMapSegment);
  }
  return shifted;
}

/** Makes the edits, which are in the order of the text, and moves the code's source map with them. */
export function applyEdits(code: string, mapText: string, edits: Edit[]): { code: string; map: string } {
  const map: EncodedSourceMap = JSON.parse(mapText);
  const mappings = [...decodedMappings(new TraceMap(map))];
  let [lineStart, next] = [0, 0];
  const lines = code.split("\n").map((line, index) => {
    const own: Edit[] = [];
    for (; next < edits.length && edits[next].start <= lineStart + line.length; next++) {
      const { start, end, text } = edits[next];
      own.push({ start: start - lineStart, end: end - lineStart, text });
    }
    lineStart += line.length + 1;
    mappings[index] = shift(mappings[index] ?? [], own);
    return own.reduceRight(
      (rest, { start, end, text }) => rest.slice(0, start) + text + rest.slice(end),
      line,
    );
  });
  const moved = { ...map, mappings: encodedMappings(presortedDecodedMap({ ...map, mappings })) };
  return { code: lines.join("\n"), map: JSON.stringify(moved) };
}
