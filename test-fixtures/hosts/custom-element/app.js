export class TagList extends HTMLElement {
  connectedCallback() { // unguarded
    JSON.parse(this.dataset.tags);
  }
}
