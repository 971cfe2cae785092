export async function POST(request) { // host-caught
  return JSON.parse(await request.text());
}
