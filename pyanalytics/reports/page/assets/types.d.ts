// Types for `make lint`. Nothing here goes into the page.

declare function vegaEmbed(holder: Element, spec: object, options: object): Promise<{ view: unknown }>;
