-- Waits for the open file's diagnostics, presses K on the `=` in line 3, and prints both as JSON.

local function wait_for(what, find)
  local found
  local function is_found()
    found = find()
    return found ~= nil
  end
  assert(vim.wait(60000, is_found, 50), "no " .. what)
  return found
end

local function floating_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
      return table.concat(lines, "\n")
    end
  end
end

local function first_error()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1]
end

local ok, result = pcall(function()
  local diagnostic = wait_for("diagnostic", first_error)
  vim.cmd("normal 3G0f=K")
  return vim.json.encode({ errorLine = diagnostic.lnum + 1, hover = wait_for("hover", floating_text) })
end)

if ok then
  io.stdout:write(result)
  vim.cmd("qall!")
else
  io.stderr:write(result)
  vim.cmd("cquit")
end
