-- Edits a job through Neovim's own client, and prints what the server answered as JSON.
local PATIENCE = 50000

local function ask(method, params)
  local answers = assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE))
  return select(2, next(answers)).result
end

local function at(line, column)
  vim.api.nvim_win_set_cursor(0, { line, column })
  return vim.lsp.util.make_position_params(0, "utf-16")
end

local function await_diagnostics(count)
  assert(vim.wait(PATIENCE, function() return #vim.diagnostic.get(0) == count end), "no diagnostics")
end

local function session()
  vim.api.nvim_buf_set_name(0, vim.fn.tempname() .. ".wdsl")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, {
    "source readings {at:timestamp,temp:float} eventTime(at)",
    "",
    'output hot = readings -> filter "😀" != "" && tmep > 40',
    "-> window sliding(1m,15s)",
    "-> aggregate {n:count()}",
  })
  local client = vim.lsp.start_client({ name = "wdsl", cmd = vim.json.decode(vim.env.WDSL_SERVER) })
  vim.lsp.buf_attach_client(0, client)

  await_diagnostics(1)
  local found = vim.diagnostic.get(0)[1]
  local line = vim.api.nvim_buf_get_lines(0, found.lnum, found.lnum + 1, true)[1]
  local seen = { message = found.message, underlined = line:sub(found.col + 1, found.end_col) }

  for _, item in ipairs(ask("completion", at(3, found.col + 1)).items) do
    if item.label == "temp" then vim.lsp.util.apply_text_edits({ item.textEdit }, vim.fn.bufnr(), "utf-16") end
  end
  await_diagnostics(0)

  seen.hover = ask("hover", at(4, 12)).contents.value
  vim.lsp.util.apply_text_edits(ask("formatting", vim.lsp.util.make_formatting_params()), vim.fn.bufnr(), "utf-16")
  seen.text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
  return seen
end

local ok, result = pcall(session)
io.stdout:write(vim.json.encode(ok and result or { failure = result }))
vim.cmd("qall!")
