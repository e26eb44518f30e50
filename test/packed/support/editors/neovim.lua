-- Types into Neovim as a user would, and prints what Neovim then shows, as JSON.
local seen = {}
local steps

local function resume()
  local ok, problem = coroutine.resume(steps)
  if ok and coroutine.status(steps) ~= 'dead' then return end
  io.stdout:write(vim.json.encode(seen))
  io.stderr:write(problem or '')
  vim.cmd(ok and 'qall!' or 'cquit!')
end

-- Yields to Neovim's own loop until `look` returns something.
local function await(what, look)
  for _ = 1, 900 do
    vim.defer_fn(resume, 100)
    coroutine.yield()
    local found = look()
    if found then return found end
  end
  error('Timed out waiting for ' .. what)
end

local function open(file, pattern)
  vim.cmd('edit! ' .. file)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern) > 0, pattern)
end

local PATIENTS = 'src/controllers/patients.ts'

steps = coroutine.create(function()
  open(PATIENTS, [[@middleware \zsaudit]])
  vim.api.nvim_input('cwaudti<Esc>')
  local problem = await('a diagnostic', function() return vim.diagnostic.get(0)[1] end)
  seen.diagnostic = {
    word = vim.fn.getline(problem.lnum + 1):sub(problem.col + 1, problem.end_col),
    message = problem.message,
    isUnsaved = vim.bo.modified,
  }

  vim.bo.omnifunc = 'v:lua.vim.lsp.omnifunc'
  vim.o.completeopt = 'menuone,noselect'
  vim.api.nvim_input('ciwa<C-x><C-o>')
  seen.completion = await('the menu', function()
    local items = vim.fn.complete_info().items
    return #items > 0 and vim.tbl_map(function(item) return item.word end, items)
  end)
  vim.api.nvim_input('udit<Esc>')
  await('no diagnostic', function() return #vim.diagnostic.get(0) == 0 end)

  vim.fn.search('@delete')
  vim.lsp.buf.hover()
  seen.hover = await('the hover', function()
    local window = vim.api.nvim_list_wins()[2]
    return window and table.concat(vim.fn.getbufline(vim.fn.winbufnr(window), 1, '$'), '\n')
  end)

  vim.fn.search([[@middleware \zsaudit]])
  vim.lsp.buf.definition()
  await('the jump', function() return vim.fn.expand('%:.') ~= PATIENTS end)
  seen.definition = { file = vim.fn.expand('%:.'), word = vim.fn.expand('<cword>') }

  open(PATIENTS, [[@inject \zsuser]])
  vim.lsp.buf.rename('viewer')
  await('the rename', function() return vim.fn.getline('.'):find('viewer') end)
  vim.cmd('silent wall')
end)
resume()
