// These functions say what the server would allow a token's holder, so that no other button shows.

export const maySubmit = (holder) => holder.role !== "viewer";

export const maySteer = (holder, result) =>
  holder.role === "admin" || (maySubmit(holder) && [null, holder.user].includes(result.owner));
