test('version', gobo_demo, args: '--version', suite: 'demo')
