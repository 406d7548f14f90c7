import { parseDocument, type Document } from '../document.js';
import { serialize } from '../tree/markup.js';
import type { Node } from '../tree/node.js';

export class DOMParser {
  parseFromString(markup: string, type: string): Document {
    return parseDocument(`${markup}`, type);
  }
}

export class XMLSerializer {
  serializeToString(node: Node): string {
    return serialize(node, true);
  }
}

/** A worker's requests have no `responseXML`, and ignore the response type `document`. */
export function addDocumentResponses(): void {
  const { prototype } = XMLHttpRequest;
  const native = Object.getOwnPropertyDescriptors(prototype);
  const wantDocuments = new WeakSet<XMLHttpRequest>();

  function documentOf(request: XMLHttpRequest): Document | null {
    const isText = ['', 'text'].includes(native.responseType.get!.call(request));
    if (request.readyState !== request.DONE || !isText) return null;
    const isHtml = request.getResponseHeader('content-type')?.startsWith('text/html');
    const parsed = parseDocument(request.responseText, isHtml ? 'text/html' : 'application/xml');
    return parsed.documentElement.localName === 'parsererror' ? null : parsed;
  }

  const members: PropertyDescriptorMap & ThisType<XMLHttpRequest> = {
    responseXML: {
      get(this: XMLHttpRequest) {
        return documentOf(this);
      },
    },
    response: {
      get(this: XMLHttpRequest) {
        return wantDocuments.has(this) ? documentOf(this) : native.response.get!.call(this);
      },
    },
    responseType: {
      get(this: XMLHttpRequest) {
        return wantDocuments.has(this) ? 'document' : native.responseType.get!.call(this);
      },
      set(this: XMLHttpRequest, type: XMLHttpRequestResponseType) {
        if (type === 'document') wantDocuments.add(this);
        else wantDocuments.delete(this);
        native.responseType.set!.call(this, type === 'document' ? 'text' : type);
      },
    },
  };
  Object.defineProperties(prototype, members);
}
