// Fetches the course, which is no part of a first visit.

export interface ListedLesson {
  id: string;
  title: string;
}

let listed: ListedLesson[] | undefined;

async function fetchCourseFile(name: string): Promise<Response> {
  const response = await fetch(`lessons/${name}`).catch(() => undefined);
  if (!response?.ok) throw new Error("The course could not be fetched. Is the server still there?");
  return response;
}

export async function listLessons(): Promise<ListedLesson[]> {
  listed ??= await (await fetchCourseFile("index.json")).json();
  return listed ?? [];
}

export async function lessonSource(id: string): Promise<string> {
  const known = (await listLessons()).some((lesson) => lesson.id === id);
  if (!known) throw new Error(`There is no lesson "${id}". Learn lists them.`);
  return (await fetchCourseFile(`${id}.yaml`)).text();
}
