-- Edits the files of neovim.test.ts as a person would, and prints what Neovim showed as JSON.
local seen = {}

local function wait(condition)
  assert(vim.wait(30000, condition, 10), 'waited in vain')
end

--- Each as the text that Neovim underlines, with its code.
local function findings(buffer)
  return vim.tbl_map(function(found)
    local line = vim.api.nvim_buf_get_lines(buffer, found.lnum, found.lnum + 1, true)[1]
    return line:sub(found.col + 1, found.end_col) .. ' ' .. (found.code or found.user_data.lsp.code)
  end, vim.diagnostic.get(buffer))
end

--- Asks about the first place that has this text.
local function ask(method, text, more)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(text, 'c') > 0, text)
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), more or {})
  local _, response = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 30000))
  return assert(response.result, vim.inspect(response))
end

vim.cmd('edit Maß\\ 1.tmc')
local main = vim.api.nvim_get_current_buf()
wait(function() return #findings(main) > 0 end)
seen.opened = findings(main)

local fix = ask('codeAction', '5mm', { range = { start = { line = 2, character = 0 }, ['end'] = { line = 2, character = 0 } }, context = { diagnostics = {} } })[1]
vim.lsp.util.apply_workspace_edit(fix.edit, 'utf-16')
wait(function() return #findings(main) > 0 and not findings(main)[1]:find('bad%-number') end)
seen.fixed = findings(main)

vim.api.nvim_buf_set_text(main, 4, 8, 4, 12, { '300' })
wait(function() return #findings(main) == 0 end)
seen.hover = vim.lsp.util.convert_input_to_markdown_lines(ask('hover', 'MVP').contents)
seen.signature = vim.lsp.util.convert_signature_help_to_markdown_lines(ask('signatureHelp', '300'), 'tmcl')
seen.completion = vim.tbl_map(function(item) return item.label end, ask('completion', 'REL').items)
seen.outline = vim.tbl_map(function(item) return item.text end, vim.lsp.util.symbols_to_items(ask('documentSymbol', 'MVP'), main, 'utf-16'))

vim.lsp.util.apply_workspace_edit(ask('rename', 'Vorschub', { newName = 'Früh' }), 'utf-16')
-- Neovim sends the change of the other buffer a little later.
wait(function() return #ask('definition', 'Früh') > 0 end)
vim.lsp.util.jump_to_location(ask('definition', 'Früh')[1], 'utf-16')
seen.definition = vim.fn.expand('%:t') .. ' ' .. vim.api.nvim_get_current_line()
vim.cmd('silent wall')
io.stdout:write(vim.fn.json_encode(seen))
