add_test(NAME mutate.campaign COMMAND /usr/bin/python3 -B -m unittest mutate.tests.test_mutate
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
