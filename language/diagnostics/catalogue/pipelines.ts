// Declarations, stages, windows and pieces.
export const pipelineCatalogue = {};
