export { relevanceTable } from "./relevance-table.js";
