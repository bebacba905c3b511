# GNU Radio's CMake has already chosen the Python that it was built for.
find_package(pybind11 REQUIRED)

set(package_dir ${PROJECT_BINARY_DIR}/python/gnuradio/dsc)
pybind11_add_module(_native NO_EXTRAS bindings/blocks.cc bindings/module.cc)
set_target_properties(_native PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package_dir})
target_link_libraries(_native PRIVATE gnuradio-dsc)

foreach(file __init__.py _native.pyi calls.py py.typed qt.py signals.py)
    configure_file(dsc/${file} ${package_dir}/${file} COPYONLY)
endforeach()
