<?php
/**
 * Plugin Name:       Worker Canvas
 * Description:       Put an animation, a chart or a small game in any post. It draws in a worker, so the page stays quick.
 * Version:           {{version}}
 * Requires at least: 6.1
 * Requires PHP:      7.4
 * License:           MIT
 * Text Domain:       worker-canvas
 * Update URI:        false
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

const PLUGIN_FILE = __FILE__;

require_once __DIR__ . '/includes/class-admin-screen.php';
require_once __DIR__ . '/includes/class-block.php';
require_once __DIR__ . '/includes/class-bundle.php';
require_once __DIR__ . '/includes/class-embed.php';
require_once __DIR__ . '/includes/class-encoding.php';
require_once __DIR__ . '/includes/class-file-rules.php';
require_once __DIR__ . '/includes/class-folders.php';
require_once __DIR__ . '/includes/class-library.php';
require_once __DIR__ . '/includes/class-props.php';
require_once __DIR__ . '/includes/class-refusal.php';
require_once __DIR__ . '/includes/class-scene.php';
require_once __DIR__ . '/includes/class-shortcode.php';
require_once __DIR__ . '/includes/class-size.php';
require_once __DIR__ . '/includes/class-submission.php';
require_once __DIR__ . '/includes/class-zip-reader.php';

add_action( 'init', array( Scene::class, 'register' ) );
add_action( 'init', array( Library::class, 'register' ) );
add_action( 'init', array( Shortcode::class, 'register' ) );
add_action( 'init', array( Block::class, 'register' ) );
add_action( 'admin_menu', array( new Admin_Screen(), 'register' ) );
