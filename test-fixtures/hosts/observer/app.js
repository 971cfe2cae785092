new ResizeObserver(() => JSON.parse(location.hash)); // unguarded
new MutationObserver((records) => console.log(records)); // safe
