$(function () { // unproven
  $('#save').on('click', 'button', (event) => JSON.parse(event.target.value)); // unguarded
  $('#name').change((event) => JSON.parse(event.target.value)); // unguarded
});
