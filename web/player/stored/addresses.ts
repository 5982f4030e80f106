/** The addresses at which scenes and lessons are shared. All of it is after the #, so no server ever sees it. */

export const sceneHash = (lab: string, packed: string): string => `#/${lab}?scene=${packed}`;
export const presetHash = (lab: string, id: string): string => `#/${lab}/${id}`;
export const lessonHash = (packed: string): string => `#/lessons?lesson=${packed}`;
export const embedHash = (hash: string): string => `${hash}${hash.includes('?') ? '&' : '?'}embed`;
export const urlOf = (hash: string): string => `${window.location.origin}${window.location.pathname}${hash}`;

/** In the tab's own storage. */
export const savedSceneName = (lab: string): string => `latchwork.scene.${lab}`;
