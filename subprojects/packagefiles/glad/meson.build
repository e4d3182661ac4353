project('glad')
import('python').find_installation('python3', modules: ['jinja2'])
glad = find_program('run_glad.py')
