document.addEventListener('click', () => JSON.parse(location.hash), { once: true }); // unguarded
document.body.onkeyup = () => JSON.parse(location.hash); // unguarded
document.addEventListener('input', { handleEvent: () => JSON.parse(location.hash) }); // unguarded

export function watch(image, settings) {
  image.onload = () => JSON.parse(location.hash); // unguarded
  settings.onSave = () => JSON.parse(location.hash);
}
