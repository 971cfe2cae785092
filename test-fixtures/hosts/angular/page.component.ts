import { Component, HostListener } from '@angular/core';

@Component({ templateUrl: './page.component.html' })
export class PageComponent {
  ngOnInit() {} // safe

  @HostListener('keyup')
  onKey = () => fetch('/key'); // unguarded

  protected save = (id: number) => fetch(`/save/${id}`); // unguarded
}
